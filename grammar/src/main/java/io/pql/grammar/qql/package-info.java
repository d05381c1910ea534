/** QQL's syntax tree, and its parser. */
@NullMarked
package io.pql.grammar.qql;

import org.jspecify.annotations.NullMarked;
