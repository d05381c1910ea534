/** Evaluates expressions a batch of rows at a time. PQL, MATCH and SQL's scans all use it. */
@NullMarked
package io.pql.engine.eval;

import org.jspecify.annotations.NullMarked;
