/**
 * MATCH. The analyzer makes a plan, and a pass over it takes each trace as one stream of events.
 */
@NullMarked
package io.pql.engine.language.match;

import org.jspecify.annotations.NullMarked;
