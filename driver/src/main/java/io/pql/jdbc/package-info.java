/**
 * {@code java.sql} over the engine's session. The API is {@link io.pql.jdbc.PqlDriver}, {@link
 * io.pql.jdbc.PqlDataSource} and this package's interfaces. The classes behind {@code java.sql}'s
 * interfaces are public only because tools call them by reflection, and may change in any release.
 */
@NullMarked
package io.pql.jdbc;

import org.jspecify.annotations.NullMarked;
