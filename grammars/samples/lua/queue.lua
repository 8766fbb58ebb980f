#!/usr/bin/env lua
--[[ A queue, as a table
     with two ends. ]]
local Queue <const> = { first = 1; last = 0, [true] = "kept", }

function Queue:push(value, ...)
  self.last = self.last + 1
  self[self.last], self.extra = value, { ... }
  return self
end

Queue:push "a" :push { 1 }
for index, value in ipairs(Queue) do print(index, value) end
