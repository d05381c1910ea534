/** What a language implements, and what it is given. */
@NullMarked
package io.pql.engine.language.spi;

import org.jspecify.annotations.NullMarked;
