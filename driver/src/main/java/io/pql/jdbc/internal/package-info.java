/**
 * The {@code java.sql} objects. Not API: the classes are public only because some clients call
 * their methods by reflection.
 */
@NullMarked
package io.pql.jdbc.internal;

import org.jspecify.annotations.NullMarked;
