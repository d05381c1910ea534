/**
 * PQL over OpenXES objects, for ProM plug-ins. This package is API. OpenXES is not bundled: only
 * programs that use this package need it on their class path.
 */
@NullMarked
package io.pql.engine.openxes;

import org.jspecify.annotations.NullMarked;
