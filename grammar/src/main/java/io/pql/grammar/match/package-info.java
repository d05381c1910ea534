/** MATCH's grammar and syntax tree. */
@NullMarked
package io.pql.grammar.match;

import org.jspecify.annotations.NullMarked;
