/** PathReconciler: changed paths become queued work, and findings become IssueSets. */
@NullMarked
package dev.cogwheel.paths;

import org.jspecify.annotations.NullMarked;
