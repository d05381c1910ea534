package io.pql.jdbc;

import java.io.PrintWriter;
import java.io.Serializable;
import java.sql.Connection;
import java.sql.SQLException;
import java.sql.SQLFeatureNotSupportedException;
import java.util.logging.Logger;
import javax.sql.DataSource;
import org.jspecify.annotations.Nullable;

/** A {@link DataSource} for pools and frameworks. Connection properties go in the URL. */
public final class PqlDataSource implements DataSource, Serializable {
  private static final long serialVersionUID = 1;

  private volatile @Nullable String url;
  private volatile int loginTimeout;
  private transient volatile @Nullable PrintWriter logWriter;

  /** Creates a data source that needs {@link #setUrl} before use. */
  public PqlDataSource() {}

  /** Creates a data source for {@code jdbc:pql:<path>[?key=value&...]}. */
  public PqlDataSource(String url) {
    this.url = url;
  }

  public @Nullable String getUrl() {
    return url;
  }

  public void setUrl(String url) {
    this.url = url;
  }

  @Override
  public Connection getConnection() throws SQLException {
    String current = url;
    if (current == null || !Settings.isOurs(current)) {
      throw ErrorCode.CANNOT_CONNECT.exception(
          "the data source needs a URL of the form jdbc:pql:<path>, not " + current);
    }
    return new PqlConnection(Settings.parse(current, null));
  }

  /** Files have no accounts, so the name and password are ignored. */
  @Override
  public Connection getConnection(@Nullable String user, @Nullable String password)
      throws SQLException {
    return getConnection();
  }

  @Override
  public @Nullable PrintWriter getLogWriter() {
    return logWriter;
  }

  @Override
  public void setLogWriter(@Nullable PrintWriter writer) {
    logWriter = writer;
  }

  @Override
  public int getLoginTimeout() {
    return loginTimeout;
  }

  @Override
  public void setLoginTimeout(int seconds) {
    loginTimeout = seconds;
  }

  @Override
  public Logger getParentLogger() throws SQLFeatureNotSupportedException {
    throw ErrorCode.unsupported("logging");
  }

  @Override
  public <T> T unwrap(Class<T> type) throws SQLException {
    return SelfWrapper.cast(this, type);
  }

  @Override
  public boolean isWrapperFor(@Nullable Class<?> type) {
    return type != null && type.isInstance(this);
  }
}
