-- MessagePack. Only bytes cross between Lua and Python, so a script never holds a Python object.
local packing = {}
local pack, unpack, concat, type, next = string.pack, string.unpack, table.concat, type, next
local DEEPEST, MOST_PIECES = 16, 200000

local function is_list(value, count)
  for index = 1, count do
    if rawget(value, index) == nil then return false end
  end
  return true
end

-- `reduce` may give a table to write in place of another. `place` words a list of keys, for a
-- mistake. Only Lua can read a map whose keys were reduced, so those need `is_for_lua`.
function packing.encode(whole, reduce, place, is_for_lua)
  local pieces, keys = {}, {}
  local function refuse(depth, cause)
    error(place(table.move(keys, 1, depth - 1, 1, {})) .. " " .. cause, 0)
  end
  local function write(value, depth)
    local kind = math.type(value) or type(value)
    if #pieces > MOST_PIECES then refuse(math.min(depth, 3), "has too many values") end
    if kind == "nil" then
      pieces[#pieces + 1] = "\xc0"
    elseif kind == "boolean" then
      pieces[#pieces + 1] = value and "\xc3" or "\xc2"
    elseif kind == "integer" then
      pieces[#pieces + 1] = pack(">Bi8", 0xd3, value)
    elseif kind == "float" then
      pieces[#pieces + 1] = pack(">Bd", 0xcb, value)
    elseif kind == "string" then
      -- Cutting a name with `sub` may split a letter.
      local whole_letters = utf8.len(value) and value or value:gsub("[\x80-\xff]", "?")
      pieces[#pieces + 1] = pack(">Bs4", 0xdb, whole_letters)
    elseif kind ~= "table" then
      refuse(depth, "is a " .. kind .. ", where only numbers, texts, booleans and tables can go")
    elseif depth > DEEPEST then
      refuse(5, "holds itself, or is more than " .. DEEPEST .. " tables deep")
    else
      value = reduce(value) or value
      local count = 0
      for _ in next, value do count = count + 1 end
      if is_list(value, count) then
        pieces[#pieces + 1] = pack(">BI4", 0xdd, count)
        for index = 1, count do
          keys[depth] = index
          write(rawget(value, index), depth + 1)
        end
      else
        pieces[#pieces + 1] = pack(">BI4", 0xdf, count)
        for key, item in next, value do
          if type(key) == "table" and not (is_for_lua and reduce(key)) then
            refuse(depth, "has a table as a key; use its id")
          end
          keys[depth] = key
          write(key, depth + 1)
          write(item, depth + 1)
        end
      end
    end
  end
  write(whole, 1)
  return concat(pieces)
end

local SCALARS = {
  [0xc4] = ">s1", [0xc5] = ">s2", [0xc6] = ">s4", [0xca] = ">f", [0xcb] = ">d",
  [0xcc] = ">I1", [0xcd] = ">I2", [0xce] = ">I4", [0xcf] = ">I8",
  [0xd0] = ">i1", [0xd1] = ">i2", [0xd2] = ">i4", [0xd3] = ">i8",
  [0xd9] = ">s1", [0xda] = ">s2", [0xdb] = ">s4",
}

-- `revive` may give a table to use in place of one that was read.
function packing.decode(data, revive)
  local at = 1
  local function take(format)
    local value
    value, at = unpack(format, data, at)
    return value
  end
  local function read()
    local tag = take("B")
    if tag < 0x80 then return tag end
    if tag >= 0xe0 then return tag - 256 end
    if SCALARS[tag] then return take(SCALARS[tag]) end
    if tag >= 0xa0 and tag < 0xc0 then return take("c" .. tag - 0xa0) end
    if tag == 0xc0 then return nil end
    if tag == 0xc2 or tag == 0xc3 then return tag == 0xc3 end
    local value, count = {}, tag < 0xa0 and tag % 16 or take(tag % 2 == 0 and ">I2" or ">I4")
    if tag < 0x90 or tag >= 0xde then
      for _ = 1, count do
        local key = read()
        value[key] = read()
      end
      return revive(value) or value
    end
    for index = 1, count do value[index] = read() end
    return value
  end
  return read()
end

return packing
