// The columns that an address is made of.
#pragma once

#include <array>
#include <string_view>

namespace rondo::io {

struct AddressPart {
  /// What stands between the part before and this one.
  std::string_view joint;
  /// Its headers, squeezed. The first is the name by which a trace knows it.
  std::string_view names;
};

inline constexpr auto address_parts = std::to_array<AddressPart>({
    {"",
     "street address fulladdress streetaddress streetname streetandnumber address1 addressline1 strasse "
     "strassehausnummer strassenr anschrift adresse rue voie adres straat straatnaam direccion calle domicilio "
     "indirizzo via endereco morada rua logradouro"},
    {" ", "housenumber houseno housenr streetnumber streetno hausnummer hausnr huisnummer huisnr civico numerocivico"},
    {", ", "address2 addressline2 suburb"},
    {", ", "postcode postalcode zip zipcode plz postleitzahl codepostal cp codigopostal cap cep"},
    {" ",
     "town city village locality municipality ort stadt ville commune plaats woonplaats stad ciudad localidad "
     "poblacion municipio citta comune localita cidade localidade"},
    {", ", "state province county bundesland provincie provincia"},
    {", ", "country land pays pais paese"},
});

/// Gives the index of the part that has this header, or else their number.
std::size_t address_part_of(std::string_view header);

}  // namespace rondo::io
