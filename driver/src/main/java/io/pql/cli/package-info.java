/**
 * The command line. It uses the driver as any program would: through {@code java.sql} and its API.
 */
@NullMarked
package io.pql.cli;

import org.jspecify.annotations.NullMarked;
