/** The bus of each namespace: routing by modality, channels, sessions, events and salience. All of it is in memory. */
@NullMarked
package dev.cogwheel.modalities.bus;

import org.jspecify.annotations.NullMarked;
