/** Experiment: runs a matrix against a model, keeps the records, and finds regressions. */
@NullMarked
package dev.cogwheel.experiments;

import org.jspecify.annotations.NullMarked;
