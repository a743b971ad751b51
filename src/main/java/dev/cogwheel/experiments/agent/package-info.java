/** Asks a model, and runs its tool calls. */
@NullMarked
package dev.cogwheel.experiments.agent;

import org.jspecify.annotations.NullMarked;
