package io.pql.conformance;

import static org.assertj.core.api.Assertions.assertThat;

import java.lang.reflect.InvocationTargetException;
import java.lang.reflect.Method;
import java.sql.Connection;
import java.sql.DatabaseMetaData;
import java.sql.Driver;
import java.sql.DriverManager;
import java.sql.ParameterMetaData;
import java.sql.PreparedStatement;
import java.sql.ResultSet;
import java.sql.ResultSetMetaData;
import java.sql.SQLException;
import java.sql.SQLFeatureNotSupportedException;
import java.sql.Statement;
import java.util.Arrays;
import java.util.Calendar;
import java.util.List;
import java.util.Map;
import java.util.Properties;
import java.util.Set;
import java.util.concurrent.Executor;
import java.util.stream.Stream;
import javax.sql.DataSource;
import org.junit.jupiter.api.DynamicTest;
import org.junit.jupiter.api.TestFactory;

/** Calls every method of every JDBC object, open and closed. */
class JdbcContractTest {
  /** What may still be called on a closed object. */
  private static final Set<String> ALLOWED_WHEN_CLOSED =
      Set.of(
          "close",
          "isClosed",
          "isValid",
          "abort",
          "unwrap",
          "isWrapperFor",
          "beginRequest",
          "endRequest",
          "enquoteLiteral",
          "enquoteIdentifier",
          "enquoteNCharLiteral",
          "isSimpleIdentifier");

  /** What an open object may refuse as unsupported. Pools drop a connection that says so. */
  private static final String MAY_BE_UNSUPPORTED =
      "update.*|(insert|delete|refresh|moveTo.*)Row|cancelRowUpdates|getCursorName|prepareCall|.*Savepoint|rollback|create(.*[lL]ob|SQLXML|ArrayOf|Struct|.*Builder)|set(.*[lL]ob|SQLXML|Bytes|Ref|RowId|URL|(Ascii|Binary|Unicode)Stream|ShardingKey.*)|getParentLogger";

  private interface Maker {
    Object make(Connection connection) throws SQLException;
  }

  private static ResultSet onFirstRow(Connection connection) throws SQLException {
    ResultSet rows =
        connection
            .createStatement(ResultSet.TYPE_SCROLL_INSENSITIVE, ResultSet.CONCUR_READ_ONLY)
            .executeQuery("select l:name");
    rows.next();
    return rows;
  }

  private static final Map<Class<?>, Maker> OBJECTS =
      Map.of(
          Driver.class, connection -> DriverManager.getDriver("jdbc:pql:."),
          DataSource.class,
              connection -> new io.pql.jdbc.PqlDataSource("jdbc:pql:" + Fixtures.TINY),
          Connection.class, connection -> connection,
          DatabaseMetaData.class, Connection::getMetaData,
          Statement.class, Connection::createStatement,
          PreparedStatement.class, connection -> Sql.prepare(connection, "where e:name = ?", "pay"),
          ParameterMetaData.class,
              connection -> connection.prepareStatement("where e:name = ?").getParameterMetaData(),
          ResultSet.class, JdbcContractTest::onFirstRow,
          ResultSetMetaData.class, connection -> onFirstRow(connection).getMetaData());

  @TestFactory
  Stream<DynamicTest> everyMethodWorksOrThrowsTheRightException() {
    return OBJECTS.keySet().stream()
        .map(
            type ->
                DynamicTest.dynamicTest(
                    type.getSimpleName(),
                    () -> {
                      for (Method method : type.getMethods()) {
                        for (boolean sensible :
                            method.getDeclaringClass() == Statement.class
                                    && method.isDefault()
                                    && ALLOWED_WHEN_CLOSED.contains(method.getName())
                                ? List.of(true)
                                : List.of(true, false)) {
                          check(type, method, sensible);
                        }
                      }
                    }));
  }

  private static void check(Class<?> type, Method method, boolean sensible) throws Exception {
    Connection connection = Sql.connect(Fixtures.TINY, "readOnly=true");
    SQLException whenOpen = call(OBJECTS.get(type).make(connection), method, sensible);
    if (whenOpen instanceof SQLFeatureNotSupportedException) {
      assertThat(method.getName()).matches(MAY_BE_UNSUPPORTED);
    } else if (whenOpen != null) {
      assertThat(whenOpen.getSQLState())
          .as("%s: %s", method, whenOpen)
          .matches("07...|2[245]...|3F000|42...|HY010");
      assertThat(
              !sensible
                  || method.getParameterCount() > 0
                  || Set.of("commit", "rollback", "executeUpdate", "executeLargeUpdate")
                      .contains(method.getName()))
          .as("%s: %s", method, whenOpen)
          .isTrue();
    }
    connection = Sql.connect(Fixtures.TINY, "readOnly=true");
    Object object = OBJECTS.get(type).make(connection);
    connection.close();
    SQLException whenClosed = call(object, method, sensible);
    if (object instanceof AutoCloseable
        && !ALLOWED_WHEN_CLOSED.contains(method.getName())
        && !method.getName().contains("Sharding")) {
      assertThat((Throwable) whenClosed)
          .as("%s when closed", method)
          .hasMessageContaining("closed");
    }
  }

  /** Looks the method up on the object's own class, as SQLLine does. */
  private static SQLException call(Object object, Method method, boolean sensible)
      throws ReflectiveOperationException {
    try {
      Object result =
          object
              .getClass()
              .getMethod(method.getName(), method.getParameterTypes())
              .invoke(
                  object,
                  Arrays.stream(method.getParameterTypes())
                      .map(type -> argument(type, sensible))
                      .toArray());
      if (object instanceof DatabaseMetaData) {
        assertThat(result).as("%s", method).isNotNull();
      }
      return null;
    } catch (InvocationTargetException e) {
      assertThat(e.getCause()).as("%s", method).isInstanceOf(SQLException.class);
      return (SQLException) e.getCause();
    }
  }

  private static Object argument(Class<?> type, boolean sensible) {
    if (type == boolean.class) {
      return sensible;
    } else if (type.isPrimitive()) {
      return (byte) (sensible ? 1 : -1);
    }
    return !sensible
        ? null
        : Map.<Class<?>, Object>of(
                String.class,
                "id",
                Class.class,
                String.class,
                Calendar.class,
                Calendar.getInstance(),
                Properties.class,
                new Properties(),
                Executor.class,
                (Executor) Runnable::run)
            .get(type);
  }
}
