/** What applying some manifests would change, planned outside the controllers with their own code. */
@NullMarked
package dev.cogwheel.plan;

import org.jspecify.annotations.NullMarked;
