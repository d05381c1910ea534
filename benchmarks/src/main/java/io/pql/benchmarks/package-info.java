/**
 * Measures the driver beside its peers, in one run and on the same data. See docs/performance.md.
 */
@NullMarked
package io.pql.benchmarks;

import org.jspecify.annotations.NullMarked;
