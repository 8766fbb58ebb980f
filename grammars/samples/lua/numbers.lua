local function sign(n)
  if n < 0 then return -1 elseif n == 0 then return 0 else return 1 end
end

for i = 0x10, .5e1, -1 do
  local text = [==[a ]] b]==] .. i .. '\z
    \u{e9}'
  if not (-2 ^ -i // 3 & ~1 > #text) then goto next end -- `^` binds tighter than `-`
  repeat i = i >> 1 until sign(i) ~= 1
  ::next::
end
