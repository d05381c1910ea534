package io.pql.jdbc;

/** The driver's name and version. A test keeps the version equal to the build's. */
final class Product {
  static final String NAME = "pql-jdbc";
  static final int MAJOR = 0;
  static final int MINOR = 1;
  static final String VERSION = MAJOR + "." + MINOR + ".0";

  private Product() {}
}
