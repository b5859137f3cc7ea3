#include "objects.h"

#include <string.h>

/* The loader makes most of a dynamic section's addresses absolute, but not the vDSO's. */
static const void *address_in(const struct dl_phdr_info *object, uintptr_t address) {
    const uintptr_t base = address < object->dlpi_addr ? object->dlpi_addr : 0;
    return (const void *)(base + address); // NOLINT(performance-no-int-to-ptr)
}

static const ElfW(Dyn) * dynamic_section(const struct dl_phdr_info *object) {
    static const ElfW(Dyn) empty = {.d_tag = DT_NULL};
    const ElfW(Dyn) *section = &empty;
    for (int i = 0; i < object->dlpi_phnum; i++) {
        if (object->dlpi_phdr[i].p_type == PT_DYNAMIC) {
            section = address_in(object, object->dlpi_addr + object->dlpi_phdr[i].p_vaddr);
        }
    }
    return section;
}

bool lfft_object_mentions(const struct dl_phdr_info *object, const char *name) {
    const void *strings = "";
    size_t size = 0;
    for (const ElfW(Dyn) *entry = dynamic_section(object); entry->d_tag != DT_NULL; entry++) {
        if (entry->d_tag == DT_STRTAB) {
            strings = address_in(object, entry->d_un.d_ptr);
        } else if (entry->d_tag == DT_STRSZ) {
            size = entry->d_un.d_val;
        }
    }
    return memmem(strings, size, name, strlen(name) + 1) != NULL;
}

bool lfft_object_holds(const struct dl_phdr_info *object, const void *address) {
    for (int i = 0; i < object->dlpi_phnum; i++) {
        const ElfW(Phdr) *segment = &object->dlpi_phdr[i];
        if (segment->p_type == PT_LOAD &&
            (uintptr_t)address - object->dlpi_addr - segment->p_vaddr < segment->p_memsz) {
            return true;
        }
    }
    return false;
}
