package io.pql.engine.language.sql;

import static java.util.Objects.requireNonNull;

import io.pql.grammar.StatementException;
import io.pql.grammar.StatementLimits;
import java.util.EnumSet;
import java.util.List;
import java.util.Locale;
import java.util.Set;
import org.apache.calcite.avatica.util.Casing;
import org.apache.calcite.sql.SqlCall;
import org.apache.calcite.sql.SqlExplain;
import org.apache.calcite.sql.SqlFunctionCategory;
import org.apache.calcite.sql.SqlIdentifier;
import org.apache.calcite.sql.SqlKind;
import org.apache.calcite.sql.SqlNode;
import org.apache.calcite.sql.SqlOperator;
import org.apache.calcite.sql.SqlOperatorTable;
import org.apache.calcite.sql.SqlSyntax;
import org.apache.calcite.sql.fun.SqlStdOperatorTable;
import org.apache.calcite.sql.parser.SqlParseException;
import org.apache.calcite.sql.parser.SqlParser;
import org.apache.calcite.sql.parser.babel.SqlBabelParserImpl;
import org.apache.calcite.sql.util.SqlBasicVisitor;
import org.apache.calcite.sql.validate.SqlAbstractConformance;
import org.apache.calcite.sql.validate.SqlConformance;
import org.apache.calcite.sql.validate.SqlNameMatcher;
import org.jspecify.annotations.Nullable;

/** The SQL that we speak: Calcite's, as tools write it, less all that is not about the tables. */
final class Dialect {
  static final SqlConformance CONFORMANCE = new Conformance();

  /**
   * What the validator looks up. Functions are ours, and {@link Lowering} has found them by then.
   */
  static final SqlOperatorTable OPERATORS = new StandardOperators();

  /** Babel's parser, because it reserves few words: scope, value and timestamp can be names. */
  private static final SqlParser.Config PARSER =
      SqlParser.config()
          .withParserFactory(SqlBabelParserImpl.FACTORY)
          .withConformance(CONFORMANCE)
          .withUnquotedCasing(Casing.UNCHANGED)
          .withCaseSensitive(false)
          .withIdentifierMaxLength(StatementLimits.MAX_LENGTH);

  /** Forms that name Java classes, need libraries that we leave out, or cannot be stopped. */
  private static final Set<SqlKind> REFUSED =
      EnumSet.of(
          SqlKind.NEW_SPECIFICATION,
          SqlKind.MATCH_RECOGNIZE,
          SqlKind.COLLECTION_TABLE,
          SqlKind.EXTEND,
          SqlKind.NEXT_VALUE,
          SqlKind.CURRENT_VALUE);

  private Dialect() {}

  static SqlNode parse(String sql) {
    SqlNode statement;
    try {
      statement = SqlParser.create(sql, PARSER).parseStmt();
    } catch (SqlParseException e) {
      throw SqlErrors.ofSyntax(e, sql);
    }
    SqlNode query = statement instanceof SqlExplain explain ? explain.getExplicandum() : statement;
    if (!query.isA(SqlKind.QUERY)) {
      throw StatementException.meaning(
          SqlErrors.position(query.getParserPosition()),
          query.getKind() + " is not supported: SQL only reads here");
    }
    query.accept(
        new SqlBasicVisitor<@Nullable Void>() {
          @Override
          public @Nullable Void visit(SqlCall call) {
            String name = call.getOperator().getName().toUpperCase(Locale.ROOT);
            if (REFUSED.contains(call.getKind()) || name.contains("JSON")) {
              throw StatementException.meaning(
                  SqlErrors.position(call.getParserPosition()),
                  name + " is not supported" + alternative(name));
            }
            return super.visit(call);
          }
        });
    return requireNonNull(statement.accept(new Precedence()));
  }

  private static String alternative(String refused) {
    if (refused.contains("JSON")) {
      return "; for the activities of a variant, read events with event_index, or use"
          + " REGEXP_EXTRACT on the text";
    }
    return refused.equals("MATCH_RECOGNIZE")
        ? "; put a MATCH statement in parentheses instead"
        : "";
  }

  /** The standard functions, less those about a session: they would hide a column named user. */
  private static final class StandardOperators implements SqlOperatorTable {
    private static final Set<String> LEFT_OUT =
        Set.of(
            "USER",
            "SYSTEM_USER",
            "SESSION_USER",
            "CURRENT_USER",
            "CURRENT_ROLE",
            "CURRENT_PATH",
            "CURRENT_SCHEMA",
            "CURRENT_CATALOG");

    @Override
    public void lookupOperatorOverloads(
        SqlIdentifier name,
        @Nullable SqlFunctionCategory category,
        SqlSyntax syntax,
        List<SqlOperator> found,
        SqlNameMatcher matcher) {
      SqlStdOperatorTable.instance()
          .lookupOperatorOverloads(name, category, syntax, found, matcher);
      found.removeIf(operator -> LEFT_OUT.contains(operator.getName()));
    }

    @Override
    public List<SqlOperator> getOperatorList() {
      return SqlStdOperatorTable.instance().getOperatorList();
    }
  }

  private static final class Conformance extends SqlAbstractConformance {
    @Override
    public boolean isGroupByAlias() {
      return true;
    }

    @Override
    public boolean isGroupByOrdinal() {
      return true;
    }

    @Override
    public boolean isHavingAlias() {
      return true;
    }

    @Override
    public boolean isBangEqualAllowed() {
      return true;
    }

    @Override
    public boolean isPercentRemainderAllowed() {
      return true;
    }

    @Override
    public boolean isMinusAllowed() {
      return true;
    }

    @Override
    public boolean isLimitStartCountAllowed() {
      return true;
    }

    @Override
    public boolean isOffsetLimitAllowed() {
      return true;
    }

    @Override
    public boolean allowNiladicParentheses() {
      return true;
    }

    @Override
    public boolean allowPluralTimeUnits() {
      return true;
    }

    @Override
    public boolean allowExtendedTrim() {
      return true;
    }

    @Override
    public boolean shouldConvertRaggedUnionTypesToVarying() {
      return true;
    }
  }
}
