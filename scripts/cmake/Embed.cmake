# Script: writes OUTPUT, a C file that defines the table SYMBOL with the bytes of each of FILES
# (separated by "|"). See server/common/embedded.h.

string(REPLACE "|" ";" files "${FILES}")
set(arrays "")
set(entries "")
set(index 0)
foreach(path ${files})
  get_filename_component(name ${path} NAME)
  file(READ ${path} hex HEX)
  string(REGEX REPLACE "(................................)" "\\1\n" hex "${hex}")
  string(REGEX REPLACE "([0-9a-f][0-9a-f])" "0x\\1," bytes "${hex}")
  string(APPEND arrays "static const unsigned char file${index}[] = {\n${bytes}0};\n")
  string(APPEND entries "    {\"${name}\", (const char *)file${index}, sizeof file${index} - 1},\n")
  math(EXPR index "${index} + 1")
endforeach()
file(WRITE ${OUTPUT} "#include \"common/embedded.h\"\n${arrays}"
                     "const embedded_file ${SYMBOL}[] = {\n${entries}    {NULL, NULL, 0}};\n")
