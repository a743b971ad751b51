/** The ModalityModule controller: a Deployment of supervisors, their Service and their token. */
@NullMarked
package dev.cogwheel.modalities;

import org.jspecify.annotations.NullMarked;
