/** JPath's syntax tree. */
@NullMarked
package io.pql.grammar.jpath;

import org.jspecify.annotations.NullMarked;
