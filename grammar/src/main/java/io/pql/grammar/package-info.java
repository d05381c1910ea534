/**
 * What the languages' parsers share: positions, errors, limits and literals. Each package below
 * turns the text of one language into an immutable syntax tree, and knows nothing of logs.
 */
@NullMarked
package io.pql.grammar;

import org.jspecify.annotations.NullMarked;
