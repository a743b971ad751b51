/** The custom resources. Their annotations are the source of the CRDs. */
@NullMarked
package dev.cogwheel.api;

import org.jspecify.annotations.NullMarked;
