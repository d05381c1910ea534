/**
 * Runs MATCH blocks, with each trace as one stream, on the columns and evaluators that PQL uses.
 */
@NullMarked
package io.pql.engine.match;

import org.jspecify.annotations.NullMarked;
