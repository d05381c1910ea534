/** Rows as text tables, CSV, JSON and Parquet. Each writer reads a plain {@code ResultSet}. */
@NullMarked
package io.pql.cli.format;

import org.jspecify.annotations.NullMarked;
