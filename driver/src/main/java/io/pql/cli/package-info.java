/**
 * The command line. It runs statements as any program would, through {@code java.sql}, and borrows
 * only small things from the internals, such as writing a file whole.
 */
@NullMarked
package io.pql.cli;

import org.jspecify.annotations.NullMarked;
