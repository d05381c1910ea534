/**
 * QQL, bound to the relational plans that SQL runs. {@code Binder} gives each expression a {@code
 * Value} in a {@code Context}; a list is a {@code Source}, which is planned for all its owners at
 * once and joined to them. {@code NestedResult} merges the plans of the selected lists into rows.
 */
@NullMarked
package io.pql.engine.language.qql;

import org.jspecify.annotations.NullMarked;
