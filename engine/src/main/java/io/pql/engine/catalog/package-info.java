/** From a path to loaded logs: listing, snapshots, sharing within a JVM, and the cache on disk. */
@NullMarked
package io.pql.engine.catalog;

import org.jspecify.annotations.NullMarked;
