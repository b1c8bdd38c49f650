// A whole firm as a workbook, and back.
#pragma once

#include "server/firms/intake.hpp"

namespace rondo::server {

/// It has the firm's own sheets, its calendar, its log of visits, and a sheet with the settings and the published plan.
std::string export_firm(const FirmStore& firms, const Logbook& logbook, const Standing& standing);

/// Gives nothing unless the file is such a workbook. Throws Refusal.
std::optional<NewFirm> import_firm(const Sheets& file);

/// Leaves only the firm's own sheets in the file.
void drop_exported_sheets(Sheets& file);

}  // namespace rondo::server
