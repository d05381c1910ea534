/** From text and parameters to a result: the one door to the engine, for JDBC and the bridge. */
@NullMarked
package io.pql.engine.session;

import org.jspecify.annotations.NullMarked;
