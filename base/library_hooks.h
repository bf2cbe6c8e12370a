/* GSL's error handler and jansson's allocator. Each library keeps one for the whole process, so ours are in
 * place only while some run is going on, and the host's are put back after the last. */
#ifndef MILL_BASE_LIBRARY_HOOKS_H
#define MILL_BASE_LIBRARY_HOOKS_H

/* GSL then returns its errors and does not abort. jansson allocates as before, and reports each failure. */
void mill_library_hooks_install(void (*note_no_memory)(void));
void mill_library_hooks_remove(void);

#endif
