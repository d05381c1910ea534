/** Logs as relational tables, for SQL to read. Nothing here knows the SQL engine. */
@NullMarked
package io.pql.engine.tables;

import org.jspecify.annotations.NullMarked;
