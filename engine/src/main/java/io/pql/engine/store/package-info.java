/**
 * A log as three tables of typed columns. Columns sit behind buffers, so the same code reads them
 * from the heap and from a mapped file.
 */
@NullMarked
package io.pql.engine.store;

import org.jspecify.annotations.NullMarked;
