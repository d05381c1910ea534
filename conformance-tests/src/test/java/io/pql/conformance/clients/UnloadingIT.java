package io.pql.conformance.clients;

import static org.assertj.core.api.Assertions.assertThat;

import java.lang.ref.WeakReference;
import java.net.URL;
import java.net.URLClassLoader;
import java.sql.Connection;
import java.sql.DriverManager;
import java.sql.ResultSet;
import java.sql.Statement;
import org.junit.jupiter.api.Test;

/** A server that redeploys an application gets the jar's memory back. */
class UnloadingIT {
  @Test
  void theClassLoaderIsCollectedAfterSql() throws Exception {
    WeakReference<ClassLoader> loader = useAndDrop();
    for (int i = 0; i < 50 && loader.get() != null; i++) {
      System.gc();
      Thread.sleep(100);
    }
    assertThat(loader.get()).isNull();
  }

  private static WeakReference<ClassLoader> useAndDrop() throws Exception {
    URL[] path = {
      Project.JAR.toUri().toURL(),
      UnloadingIT.class.getProtectionDomain().getCodeSource().getLocation()
    };
    try (URLClassLoader loader = new URLClassLoader(path, ClassLoader.getPlatformClassLoader())) {
      assertThat(
              loader
                  .loadClass(Application.class.getName())
                  .getMethod("run", String.class)
                  .invoke(null, Project.URL))
          .isEqualTo(36);
      return new WeakReference<>(loader);
    }
  }

  /** Only a class of the driver's own loader may deregister it. */
  public static final class Application {
    public static int run(String url) throws Exception {
      Class.forName("io.pql.jdbc.PqlDriver");
      try (Connection connection = DriverManager.getConnection(url);
          Statement statement = connection.createStatement();
          ResultSet rows =
              statement.executeQuery(
                  "SELECT COUNT(*), MAX(start_time + INTERVAL '1-1' YEAR TO MONTH) FROM traces t"
                      + " JOIN logs USING (log_id) WHERE EXISTS (SELECT 1 FROM events e WHERE"
                      + " e.trace_id = t.trace_id)")) {
        rows.next();
        return rows.getInt(1);
      } finally {
        DriverManager.deregisterDriver(DriverManager.getDriver(url));
      }
    }
  }
}
