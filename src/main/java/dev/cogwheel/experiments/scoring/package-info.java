/** Judges one answer by its rubric, and many by statistics. */
@NullMarked
package dev.cogwheel.experiments.scoring;

import org.jspecify.annotations.NullMarked;
