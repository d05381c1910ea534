/** What every stage of the engine shares: failures, warnings and cancellation. */
@NullMarked
package io.pql.engine;

import org.jspecify.annotations.NullMarked;
