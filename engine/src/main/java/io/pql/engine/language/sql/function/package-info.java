/**
 * What SQL's functions, operators and conversions compute, as entries of function tables. Nothing
 * here knows the parser. A new function is one entry.
 */
@NullMarked
package io.pql.engine.language.sql.function;

import org.jspecify.annotations.NullMarked;
