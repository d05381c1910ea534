/**
 * The driver's API. Programs use these types and {@code java.sql}; the packages below this one are
 * internal and may change in any release.
 */
@NullMarked
package io.pql.jdbc;

import org.jspecify.annotations.NullMarked;
