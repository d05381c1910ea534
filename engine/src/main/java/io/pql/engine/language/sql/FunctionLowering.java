package io.pql.engine.language.sql;

import com.google.common.base.Splitter;
import io.pql.engine.Execution;
import io.pql.engine.expr.FunctionEntry;
import io.pql.engine.expr.ValueType;
import io.pql.engine.language.sql.function.Comparisons;
import io.pql.engine.language.sql.function.Overloads;
import io.pql.engine.language.sql.function.Sequences;
import io.pql.engine.language.sql.function.SqlFunctions;
import io.pql.engine.language.sql.function.Unit;
import io.pql.engine.language.sql.function.UnitFunctions;
import io.pql.engine.language.sql.function.Unsupported;
import io.pql.engine.relational.Expr;
import io.pql.engine.relational.Expr.Form;
import io.pql.engine.relational.Exprs;
import io.pql.engine.relational.Lists;
import io.pql.grammar.StatementException;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.Objects;
import java.util.Set;
import java.util.concurrent.ThreadLocalRandom;
import java.util.function.Function;
import java.util.stream.Collectors;
import java.util.stream.Stream;
import org.apache.calcite.sql.SqlBasicTypeNameSpec;
import org.apache.calcite.sql.SqlCall;
import org.apache.calcite.sql.SqlCharStringLiteral;
import org.apache.calcite.sql.SqlDataTypeSpec;
import org.apache.calcite.sql.SqlIntervalQualifier;
import org.apache.calcite.sql.SqlJdbcDataTypeName;
import org.apache.calcite.sql.SqlJdbcFunctionCall;
import org.apache.calcite.sql.SqlLiteral;
import org.apache.calcite.sql.SqlNode;
import org.apache.calcite.sql.SqlNodeList;
import org.apache.calcite.sql.fun.SqlCase;
import org.apache.calcite.sql.fun.SqlTrimFunction;
import org.apache.calcite.sql.parser.SqlParserPos;
import org.apache.calcite.sql.type.SqlTypeName;
import org.apache.calcite.sql.type.SqlTypeUtil;
import org.jspecify.annotations.Nullable;

/** Finds the scalar function that a call names. */
final class FunctionLowering {
  private static final Map<String, String> SYNONYMS =
      pairs(
          "ceiling=ceil truncate=trunc pow=power random=rand char_length=length"
              + " character_length=length len=length substr=substring ucase=upper lcase=lower"
              + " locate=position instr=strpos char=chr translate3=translate"
              + " string_split=string_to_array regexp_matches=regexp_like rlike=regexp_like"
              + " now=current_timestamp localtimestamp=current_timestamp curdate=current_date"
              + " today=current_date curtime=current_time localtime=current_time ifnull=coalesce"
              + " nvl=coalesce iif=if datetrunc=date_trunc datepart=date_part date_diff=datediff"
              + " timestampadd=dateadd safe_cast=try_cast");

  /** Functions that are named after the field which they extract. */
  private static final Set<String> FIELDS =
      Set.of(
          "year",
          "quarter",
          "month",
          "week",
          "weekofyear",
          "day",
          "dayofmonth",
          "dayofyear",
          "dayofweek",
          "isodow",
          "isoyear",
          "hour",
          "minute",
          "second");

  /** Those that {@link #lower} treats one by one. */
  private static final Set<String> SPECIAL =
      Set.of(
          "cast",
          "try_cast",
          "convert",
          "date",
          "coalesce",
          "nullif",
          "if",
          "greatest",
          "least",
          "mod",
          "trim",
          "extract",
          "epoch",
          "date_part",
          "date_trunc",
          "dateadd",
          "datediff",
          "timestampdiff",
          "typeof",
          "grouping",
          "current_schema",
          "generate_series");

  private final Constants constants;
  private final String schema;
  private final Execution execution;

  FunctionLowering(Constants constants, String schema, Execution execution) {
    this.constants = constants;
    this.schema = schema;
    this.execution = execution;
  }

  private static Map<String, String> pairs(String text) {
    return Splitter.on(' ').withKeyValueSeparator('=').split(text);
  }

  private static String canonical(String written) {
    String name = written.toLowerCase(Locale.ROOT).replaceFirst("^\\{fn (.*)}$", "$1");
    return SYNONYMS.getOrDefault(name, name);
  }

  private static Set<String> scalarNames() {
    return Stream.of(SqlFunctions.TABLE.names(), SYNONYMS.keySet(), FIELDS, SPECIAL)
        .flatMap(Set::stream)
        .filter(name -> name.matches("\\w+"))
        .collect(Collectors.toSet());
  }

  static boolean isKnown(SqlCall call) {
    return scalarNames().contains(canonical(call.getOperator().getName()));
  }

  static StatementException unknown(SqlCall call) {
    String name = canonical(call.getOperator().getName());
    List<String> known =
        Stream.concat(scalarNames().stream(), AggregateLowering.names().stream())
            .map(other -> other.toUpperCase(Locale.ROOT))
            .sorted()
            .toList();
    String upper = name.toUpperCase(Locale.ROOT);
    return SqlErrors.at(
        call,
        "there is no function "
            + upper
            + (name.equals("age")
                ? "; subtract the timestamps, or use TIMESTAMPDIFF"
                : SqlErrors.suggestion(upper, known)));
  }

  /** A call of an entry of the table. */
  static SqlNode call(String name, SqlParserPos place, List<SqlNode> operands) {
    return SqlScalar.of(SqlFunctions.TABLE.named(canonical(name))).createCall(place, operands);
  }

  SqlNode lower(SqlCall call) {
    String name = canonical(call.getOperator().getName());
    boolean isEscape = call.getOperator() instanceof SqlJdbcFunctionCall;
    SqlParserPos place = call.getParserPosition();
    List<SqlNode> operands = call.getOperandList();
    if (call.getFunctionQuantifier() != null) {
      throw isKnown(call) ? new Unsupported("only an aggregate takes DISTINCT") : unknown(call);
    }
    SqlNode special = Objects.requireNonNullElseGet(ofTime(name, call), () -> ofTypes(name, call));
    if (special != call) {
      return special;
    } else if (isEscape && name.equals("insert") && operands.size() == 4) {
      return call(
          "overlay",
          place,
          List.of(operands.get(0), operands.get(3), operands.get(1), operands.get(2)));
    }
    return switch (name) {
      case "grouping", "grouping_id", "group_id", "$zone", "element" -> call;
      case "rand", "rand_integer" ->
          call(
              name,
              place,
              operands.size() == (name.equals("rand") ? 0 : 1)
                  ? Lists.concat(List.of(seed(place)), operands)
                  : operands);
      case "log" -> call(isEscape ? "ln" : name, place, operands);
      case "mod" -> OperatorLowering.arithmetic("%").createCall(place, operands);
      case "trim" -> trim(call);
      case "current_schema" -> SqlLiteral.createCharString(schema, place);
      case "generate_series" ->
          throw new Unsupported(
              "GENERATE_SERIES is a table; write SELECT n FROM GENERATE_SERIES(1, 9) AS g(n)");
      case "$series" -> series(operands, place);
      default -> {
        if (SqlFunctions.TABLE.named(name).isEmpty()) {
          throw SPECIAL.contains(name) || FIELDS.contains(name)
              ? new Unsupported(
                  name.toUpperCase(Locale.ROOT)
                      + " does not take "
                      + operands.size()
                      + " arguments")
              : unknown(call);
        }
        yield call(name, place, operands);
      }
    };
  }

  /**
   * Drawn once, so that every pass over a result, and every use of a WITH query, has the same rows.
   */
  private static SqlNode seed(SqlParserPos place) {
    return SqlLiteral.createExactNumeric(
        Long.toString(ThreadLocalRandom.current().nextLong(Long.MAX_VALUE)), place);
  }

  private static SqlNode trim(SqlCall call) {
    if (call.operandCount() < 3) {
      return call("btrim", call.getParserPosition(), call.getOperandList());
    }
    SqlTrimFunction.Flag side = call.<SqlLiteral>operand(0).getValueAs(SqlTrimFunction.Flag.class);
    return call(
        side == SqlTrimFunction.Flag.BOTH
            ? "btrim"
            : side == SqlTrimFunction.Flag.LEADING ? "ltrim" : "rtrim",
        call.getParserPosition(),
        List.of(call.operand(2), call.operand(1)));
  }

  private static SqlNode series(List<SqlNode> operands, SqlParserPos place) {
    SqlScalar.Typing typing =
        (bounds, types) -> {
          ValueType item =
              Overloads.choose(Sequences.SERIES, SqlTypes.valueTypes(bounds)).parameter(0);
          return types.createArrayType(
              types.nullable(
                  item == ValueType.TIMESTAMP
                          || !SqlTypes.valueTypes(bounds).stream().allMatch(ValueType::isNumeric)
                      ? types.of(item)
                      : types.common(bounds)),
              -1);
        };
    return new SqlScalar(
            "generate_series", typing, (bounds, site) -> Overloads.call(Sequences.SERIES, bounds))
        .createCall(
            place,
            operands.size() == 2
                ? Lists.concat(operands, List.of(SqlLiteral.createExactNumeric("1", place)))
                : operands);
  }

  /** A function that is told a unit or named after one; null for any other. */
  private @Nullable SqlNode ofTime(String name, SqlCall call) {
    SqlParserPos place = call.getParserPosition();
    List<SqlNode> operands = call.getOperandList();
    if (FIELDS.contains(name) || name.equals("epoch")) {
      return SqlScalar.of(
              name.equals("epoch")
                  ? UnitFunctions.part(Unit.EPOCH)
                  : UnitFunctions.extract(Unit.of(name)))
          .createCall(place, operands);
    } else if ((name.equals("floor") || name.equals("ceil")) && operands.size() == 2) {
      return SqlScalar.of(UnitFunctions.round(unit(operands.get(1)), name.equals("ceil")))
          .createCall(place, operands.get(0));
    } else if (name.equals("extract")
        && unit(operands.get(0)) == Unit.EPOCH
        && OperatorLowering.isQualifiedDifference(operands.get(1))) {
      return SqlScalar.of(UnitFunctions.wholeSeconds()).createCall(place, operands.get(1));
    } else if (name.matches("current_time(stamp)?")) {
      // Any precision is ignored.
      return call(name, place, List.of());
    }
    Function<Unit, List<FunctionEntry.Scalar>> entries =
        switch (operands.isEmpty() ? "" : name) {
          case "extract" -> this::extract;
          case "date_part" -> UnitFunctions::part;
          case "date_trunc" -> UnitFunctions::truncate;
          case "dateadd" -> UnitFunctions::add;
          case "datediff" -> UnitFunctions::crossed;
          case "timestampdiff" -> UnitFunctions::elapsed;
          default -> null;
        };
    return entries == null
        ? null
        : SqlScalar.of(entries.apply(unit(operands.get(0))))
            .createCall(place, operands.subList(1, operands.size()));
  }

  private List<FunctionEntry.Scalar> extract(Unit unit) {
    if (unit == Unit.DOW) {
      execution.warn(
          "EXTRACT(DOW) counts from 1 for Sunday here, and from 0 in PostgreSQL; ISODOW counts from"
              + " 1 for Monday in both");
    }
    return UnitFunctions.extract(unit);
  }

  static Unit unit(SqlNode written) {
    if (written instanceof SqlIntervalQualifier unit) {
      return Unit.of(unit.timeFrameName == null ? unit.getStartUnit().name() : unit.timeFrameName);
    } else if (written instanceof SqlCharStringLiteral text) {
      return Unit.of(text.getValueAs(String.class));
    }
    throw SqlErrors.at(written, "a unit of time must be written out here, as in 'day'");
  }

  /** A function whose type depends on more than a signature; the call itself for any other. */
  private SqlNode ofTypes(String name, SqlCall call) {
    SqlParserPos place = call.getParserPosition();
    List<SqlNode> operands = call.getOperandList();
    boolean isEscape = call.getOperator() instanceof SqlJdbcFunctionCall;
    return switch (name
        + "/"
        + (operands.size() > 1 && name.matches("coalesce|greatest|least") ? 1 : operands.size())) {
      case "cast/2", "try_cast/2" ->
          constants.cast(operands.get(0), operands.get(1), name.equals("try_cast"), place);
      case "convert/2", "convert/3", "translate/2" ->
          isEscape
              ? constants.cast(
                  operands.get(0),
                  call.<SqlLiteral>operand(1)
                      .getValueAs(SqlJdbcDataTypeName.class)
                      .createDataType(place),
                  false,
                  place)
              : sameText(call);
      case "date/1" ->
          constants.cast(
              operands.get(0),
              new SqlDataTypeSpec(new SqlBasicTypeNameSpec(SqlTypeName.DATE, place), place),
              false,
              place);

      case "coalesce/1" -> warningOfText(coalesce()).createCall(place, operands);
      case "greatest/1", "least/1" ->
          warningOfText(
                  choice(name, values -> Comparisons.extreme(values, name.equals("greatest"))))
              .createCall(place, operands);
      case "if/3" ->
          new SqlCase(
              place,
              null,
              SqlNodeList.of(operands.get(0)),
              SqlNodeList.of(operands.get(1)),
              operands.get(2));
      case "nullif/2" ->
          new SqlScalar(
                  name,
                  (both, types) -> both.get(0),
                  (both, site) -> {
                    List<Expr> sides = site.unified(both);
                    return Exprs.choice(
                        Comparisons.compare(Form.Kind.EQUAL, sides.get(0), sides.get(1)),
                        Exprs.nullOf(site.result()),
                        both.get(0));
                  })
              .createCall(place, operands);
      case "array_position/2", "array_contains/2" ->
          new SqlScalar(
                  name,
                  SqlScalar.typing(SqlFunctions.TABLE.named(name)),
                  (both, site) ->
                      Overloads.call(SqlFunctions.TABLE.named(name), site.unified(both)))
              .createCall(place, operands);
      case "typeof/1" ->
          new SqlScalar(
                  name,
                  (one, types) -> types.of(ValueType.TEXT),
                  (one, site) -> Exprs.text(site.operands().get(0).getSqlTypeName().name()))
              .createCall(place, operands);
      case "octet_length/1" ->
          // Binary values are held as their hexadecimal digits.
          new SqlScalar(
                  name,
                  SqlScalar.typing(SqlFunctions.TABLE.named(name)),
                  (one, site) ->
                      SqlFunctions.call(
                          "/",
                          SqlFunctions.call(name, one.get(0)),
                          Exprs.integer(SqlTypeUtil.isBinary(site.operands().get(0)) ? 2 : 1)))
              .createCall(place, operands);
      default -> call;
    };
  }

  /** CONVERT and TRANSLATE between character sets. */
  private static SqlNode sameText(SqlCall call) {
    if (!call.getOperandList().stream()
        .skip(1)
        .allMatch(name -> name.toString().matches("(?i)utf-?(8|16)"))) {
      throw new Unsupported("all text is Unicode here; to change a type, use CAST");
    }
    return coalesce().createCall(call.getParserPosition(), call.getOperandList().subList(0, 1));
  }

  private SqlScalar warningOfText(SqlScalar choice) {
    return new SqlScalar(
        choice.getName(),
        (operands, types) -> types.common(operands),
        (operands, site) -> {
          TextMixes.check(choice.getName().toUpperCase(Locale.ROOT), operands, execution);
          return choice.meaning.of(operands, site);
        });
  }

  static SqlScalar coalesce() {
    return choice("coalesce", values -> new Form(Form.Kind.COALESCE, values, values.get(0).type()));
  }

  /** One that gives one of its operands, which it is given in their common type. */
  private static SqlScalar choice(String name, Function<List<Expr>, Expr> meaning) {
    return new SqlScalar(
        name,
        (operands, types) -> types.common(operands),
        (operands, site) ->
            meaning.apply(ItemTypes.convert(operands, site.operands(), site.type())));
  }
}
