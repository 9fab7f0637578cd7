/** Reading tables and weights from files, and writing reports. */
@NullMarked
package dev.spillover.io;

import org.jspecify.annotations.NullMarked;
