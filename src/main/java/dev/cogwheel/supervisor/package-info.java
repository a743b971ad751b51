/** Runs a ModalityModule's workers as subprocesses, and serves them over HTTP. */
@NullMarked
package dev.cogwheel.supervisor;

import org.jspecify.annotations.NullMarked;
