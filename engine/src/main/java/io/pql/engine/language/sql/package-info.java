/** SQL, on Calcite. Only {@code SqlLanguage} is loaded before a statement turns out to be SQL. */
@NullMarked
package io.pql.engine.language.sql;

import org.jspecify.annotations.NullMarked;
