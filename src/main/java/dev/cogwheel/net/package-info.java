/** The one way out: every outgoing request passes the address guard, the proxy settings and a size and time limit. */
@NullMarked
package dev.cogwheel.net;

import org.jspecify.annotations.NullMarked;
