/**
 * A Spark data source: {@code spark.read.format("pql")}. Spark's driver only lists the files. A
 * {@code Survey} has the executors read them, and brings back their shapes and counts; from those
 * the driver knows the columns, and each {@code Slice} knows its ids.
 */
@NullMarked
package io.pql.spark;

import org.jspecify.annotations.NullMarked;
