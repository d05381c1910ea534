/**
 * Operators that pull batches of columns from each other: what relational plans run on. They are
 * built from the shared operators of the package above, and address columns by number.
 *
 * <p>An operator that is told of a <em>cluster</em> column, an int that never falls and that equal
 * keys agree on, holds only a few of its values at a time. That makes work by trace stream. It is
 * also how they spill: one that outgrows the heap goes on with its input sorted on disk by a hash
 * of its keys. What even that leaves too large, such as one partition, is worked on in pages on
 * disk.
 */
@NullMarked
package io.pql.engine.operator.stream;

import org.jspecify.annotations.NullMarked;
