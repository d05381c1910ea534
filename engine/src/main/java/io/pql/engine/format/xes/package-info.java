/** XES: reading it as a stream of bytes, cutting elements out of it, and writing it. */
@NullMarked
package io.pql.engine.format.xes;

import org.jspecify.annotations.NullMarked;
