/**
 * PQL. The analyzer makes a typed, scoped plan, and raises every error of meaning. A pass over the
 * plan filters, and then groups, orders and limits each level as its rows are asked for.
 */
@NullMarked
package io.pql.engine.language.pql;

import org.jspecify.annotations.NullMarked;
