/** TMQL's syntax tree, and its parser. */
@NullMarked
package io.pql.grammar.tmql;

import org.jspecify.annotations.NullMarked;
