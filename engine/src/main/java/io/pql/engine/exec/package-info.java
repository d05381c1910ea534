/**
 * Runs a PQL plan: filters, then groups, orders and limits each level as its rows are asked for.
 */
@NullMarked
package io.pql.engine.exec;

import org.jspecify.annotations.NullMarked;
