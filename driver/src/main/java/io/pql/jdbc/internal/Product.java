package io.pql.jdbc.internal;

/** The driver's name and version. A test keeps the version equal to the build's. */
public final class Product {
  public static final String NAME = "pql-jdbc";
  public static final int MAJOR = 0;
  public static final int MINOR = 1;
  public static final String VERSION = MAJOR + "." + MINOR + ".0";

  private Product() {}
}
