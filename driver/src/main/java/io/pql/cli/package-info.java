/** The command line. It uses only {@code java.sql} and the driver's API, as any program could. */
@NullMarked
package io.pql.cli;

import org.jspecify.annotations.NullMarked;
