/**
 * From a syntax tree and loaded logs to a typed, scoped plan. Every error of meaning is raised
 * here.
 */
@NullMarked
package io.pql.engine.analysis;

import org.jspecify.annotations.NullMarked;
