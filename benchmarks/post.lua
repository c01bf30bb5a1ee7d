-- wrk posts the message in BODY. Each call asks about the next of 22 orders, at the present time.
local template = os.getenv("BODY")
local number = 0
wrk.method = "POST"
wrk.headers["Content-Type"] = "text/xml; charset=utf-8"
wrk.headers["SOAPAction"] = '""'

function request()
  number = number % 22 + 1
  local body = template:gsub("@NUMBER", number):gsub("@TIME", os.date("%Y%m%d%H%M%S"))
  return wrk.format(nil, nil, nil, body)
end
