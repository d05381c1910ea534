package io.pql.engine.language.sql;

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
import org.apache.calcite.sql.SqlWithItem;
import org.apache.calcite.sql.fun.SqlLibraryOperators;
import org.apache.calcite.sql.fun.SqlStdOperatorTable;
import org.apache.calcite.sql.parser.SqlParseException;
import org.apache.calcite.sql.parser.SqlParser;
import org.apache.calcite.sql.parser.babel.SqlBabelParserImpl;
import org.apache.calcite.sql.util.SqlBasicVisitor;
import org.apache.calcite.sql.util.SqlOperatorTables;
import org.apache.calcite.sql.validate.SqlAbstractConformance;
import org.apache.calcite.sql.validate.SqlConformance;
import org.apache.calcite.sql.validate.SqlNameMatcher;
import org.jspecify.annotations.Nullable;

/** The SQL that we speak: Calcite's, as tools write it, less all that is not about the tables. */
final class Dialect {
  static final SqlConformance CONFORMANCE = new Conformance();

  static final SqlOperatorTable OPERATORS =
      SqlOperatorTables.chain(
          new StandardOperators(),
          SqlOperatorTables.of(
              SqlLibraryOperators.BOOL_AND,
              SqlLibraryOperators.BOOL_OR,
              SqlLibraryOperators.CONCAT_FUNCTION,
              SqlLibraryOperators.GREATEST,
              SqlLibraryOperators.IFNULL,
              SqlLibraryOperators.ILIKE,
              SqlLibraryOperators.NOT_ILIKE,
              SqlLibraryOperators.INFIX_CAST,
              SqlLibraryOperators.LEAST,
              SqlLibraryOperators.LEFT,
              SqlLibraryOperators.LENGTH,
              SqlLibraryOperators.LPAD,
              SqlLibraryOperators.LTRIM,
              SqlLibraryOperators.NVL,
              SqlLibraryOperators.RIGHT,
              SqlLibraryOperators.RPAD,
              SqlLibraryOperators.RTRIM,
              SqlLibraryOperators.STRING_AGG,
              SqlLibraryOperators.SUBSTR_POSTGRESQL,
              SqlLibraryOperators.DATE,
              SqlLibraryOperators.TO_CHAR));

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
          SqlKind.CURRENT_VALUE,
          SqlKind.SIMILAR);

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
            boolean recursive = call instanceof SqlWithItem item && item.recursive.booleanValue();
            if (recursive || REFUSED.contains(call.getKind()) || name.contains("JSON")) {
              throw StatementException.meaning(
                  SqlErrors.position(call.getParserPosition()),
                  (recursive ? "WITH RECURSIVE" : name) + " is not supported");
            }
            return super.visit(call);
          }
        });
    return statement;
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
