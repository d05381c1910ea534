/** What a file format implements, and the little that all formats need to read text. */
@NullMarked
package io.pql.engine.format.spi;

import org.jspecify.annotations.NullMarked;
