/**
 * SQL over the tables, on Apache Calcite. Only Calcite's parser, validator, planner and code
 * generator are used: its JDBC driver, models and adapters, which reach classes, files and other
 * databases, never are. A PQL statement loads nothing from this package.
 */
@NullMarked
package io.pql.jdbc.sql;

import org.jspecify.annotations.NullMarked;
