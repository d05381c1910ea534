import java.sql.Connection;
import java.sql.DriverManager;
import java.sql.ResultSet;
import java.sql.SQLException;
import java.sql.Statement;

/** Prints the commonest ways through a process. */
public final class Variants {
  private Variants() {}

  /** Takes a directory of logs, or one log. */
  public static void main(String[] arguments) throws SQLException {
    String query =
        "select count(t:name), e:name group by ^e:name order by count(t:name) desc limit t:3";
    try (Connection connection = DriverManager.getConnection("jdbc:pql:" + arguments[0]);
        Statement statement = connection.createStatement();
        ResultSet rows = statement.executeQuery(query)) {
      while (rows.next()) {
        switch (rows.getString("scope")) {
          case "trace" -> System.out.printf("%n%3d cases:", rows.getLong("count(t:name)"));
          case "event" -> System.out.print(" > " + rows.getString("e:name"));
          default -> System.out.print("Commonest variants");
        }
      }
      System.out.println();
    }
  }
}
