# Runs `npm ci` unless node_modules already matches the lockfile. Build folders share node_modules,
# so they take turns.
cmake_minimum_required(VERSION 3.20)
set(web ${CMAKE_CURRENT_LIST_DIR})
set(stamp ${web}/node_modules/.lockfile-hash)
file(LOCK ${web}/.install.lock)

file(SHA256 ${web}/package-lock.json wanted)
set(installed "")
if(EXISTS ${stamp})
  file(READ ${stamp} installed)
endif()
if(NOT installed STREQUAL wanted)
  execute_process(COMMAND ${NPM} ci --include=dev --ignore-scripts --prefer-offline
                  WORKING_DIRECTORY ${web} COMMAND_ERROR_IS_FATAL ANY)
  file(WRITE ${stamp} ${wanted})
endif()
