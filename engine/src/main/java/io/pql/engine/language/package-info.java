/**
 * The languages that a statement can be in.
 *
 * <p>To add one, implement {@link io.pql.engine.language.spi.QueryLanguage} in a package below this
 * one, and add it to {@link io.pql.engine.language.Languages#BUILT_IN}. The driver needs no change.
 */
@NullMarked
package io.pql.engine.language;

import org.jspecify.annotations.NullMarked;
