/** PQL's grammar and syntax tree. */
@NullMarked
package io.pql.grammar.pql;

import org.jspecify.annotations.NullMarked;
