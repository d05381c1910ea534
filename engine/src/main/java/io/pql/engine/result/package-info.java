/** An answer as typed rows, whichever language asked. */
@NullMarked
package io.pql.engine.result;

import org.jspecify.annotations.NullMarked;
