/** Reading what people save (encodings, JSON, YAML) within stated limits, and cutting and hashing text. */
@NullMarked
package dev.cogwheel.text;

import org.jspecify.annotations.NullMarked;
