/** The operator's process: its settings, its lease, its probes. */
@NullMarked
package dev.cogwheel.server;

import org.jspecify.annotations.NullMarked;
