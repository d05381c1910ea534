/** XES as bytes: finding logs inside files, reading them as a stream, and writing them. */
@NullMarked
package io.pql.engine.xes;

import org.jspecify.annotations.NullMarked;
