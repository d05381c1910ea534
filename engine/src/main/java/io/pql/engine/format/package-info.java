/**
 * Which files are logs, and how to get at them inside gzip and zip.
 *
 * <p>To add a format, implement {@link io.pql.engine.format.spi.LogFormat} in a package below this
 * one, and add it to {@link io.pql.engine.format.Formats#BUILT_IN}.
 */
@NullMarked
package io.pql.engine.format;

import org.jspecify.annotations.NullMarked;
