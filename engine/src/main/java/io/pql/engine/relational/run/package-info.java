/** Turns a relational plan into the operators and evaluators of one pass. */
@NullMarked
package io.pql.engine.relational.run;

import org.jspecify.annotations.NullMarked;
